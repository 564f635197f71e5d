tmc_libtmc_a_SOURCES += \
	%D%/headings.c \
	%D%/input.c \
	%D%/jflap.c \
	%D%/jflap.h \
	%D%/jflap_expand.c \
	%D%/jflap_warn.c \
	%D%/morphett.c \
	%D%/pasted.c \
	%D%/read.c \
	%D%/read.h \
	%D%/reader.h \
	%D%/reading.c \
	%D%/simulator.c \
	%D%/standard.c \
	%D%/ugarte.c \
	%D%/xml.c \
	%D%/xml_markup.c \
	%D%/xml_tree.c \
	%D%/yaml.c \
	%D%/yaml_text.c \
	%D%/yaml_tree.c
