# Builds the web page, with GNU make and Emscripten. `make web` runs it in the folder web/ of the
# build, and gives it TOP, the top of the source; SOURCES; VERSION; and NATIVE_FLAGS, of which it
# takes the warnings.
here = $(TOP)/engine/web
libraries = gmp.a libxml2.a libyaml.a
objects = $(patsubst %.c,%.o,$(filter-out engine/aerun/png.c,$(filter %.c,$(SOURCES))))

# Debian's Emscripten finds its own modules only if Node is Debian's too.
export NODE_PATH := /usr/share/nodejs

../tmc.html: tmc.js $(wildcard $(here)/*.js $(here)/pack.sh $(here)/page/* $(TOP)/machines/* $(TOP)/machines/*/* $(TOP)/machines/*/*/* \
		$(TOP)/engine/aerun/page/shared.*)
	sh $(here)/pack.sh $(TOP) $(VERSION) >$@.new && mv $@.new $@

# This makes tmc.wasm too. commands.js says how the module is used.
tmc.js: $(objects) page.o $(libraries) $(here)/wasm.mk
	emcc -O2 -o $@ $(filter %.o %.a,$^) -sMODULARIZE -sEXPORT_NAME=instantiate -sENVIRONMENT=worker \
		-sINVOKE_RUN=0 -sEXIT_RUNTIME -sEXPORTED_RUNTIME_METHODS=ENV,FS,callMain \
		-sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sINITIAL_MEMORY=32MB -sTOTAL_STACK=8MB \
		-sDYNAMIC_EXECUTION=0 -sWASM_BIGINT

$(libraries): %.a: $(here)/libraries.sh
	sh $< $*

flags = -O2 $(filter -std=% -W%,$(NATIVE_FLAGS)) -I$(TOP) -isystem include -D_GNU_SOURCE -DPACKAGE_NAME='"tmc"' \
	-DPACKAGE_VERSION='"$(VERSION)"' -DPKGDATADIR='"/share/tmc"'

# Each command's `main` gets a name of its own, which main.c calls.
commands = tmc/main.o emit/aec/main.o engine/aerun/main.o engine/tmdiff/main.o
$(commands): flags += -include $(here)/commands.h -Dmain=$(notdir $(@D))_main

$(objects): %.o: $(TOP)/%.c | $(libraries)
	@mkdir -p $(@D)
	emcc $(flags) -MMD -MP -c $< -o $@

page.o: ../page.c
	emcc -c $< -o $@

-include $(objects:.o=.d)

# The version is in this one's code.
lib/command.o: $(TOP)/configure.ac
