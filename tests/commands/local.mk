# These start first, so that no core waits for them at the end.
slow_tests = \
	%D%/web-same.test \
	%D%/web.test \
	%D%/page.test \
	%D%/tmdiff.test \
	%D%/marking.test \
	%D%/endless.test \
	%D%/long-runs.test \
	%D%/refusals.test \
	%D%/watch.test \
	%D%/search.test \
	%D%/terminal.test

command_tests = \
	%D%/aec.test \
	%D%/beavers.test \
	%D%/bootstrap.test \
	%D%/check.test \
	%D%/class.test \
	%D%/constructions.test \
	%D%/decks.test \
	%D%/docs.test \
	%D%/files.test \
	%D%/fourmilab.test \
	%D%/helpers.test \
	%D%/includes.test \
	%D%/jflap.test \
	%D%/library-values.test \
	%D%/library.test \
	%D%/list.test \
	%D%/machines.test \
	%D%/marker.test \
	%D%/names.test \
	%D%/never-halts.test \
	%D%/npm.test \
	%D%/oddities.test \
	%D%/pasted.test \
	%D%/probes.test \
	%D%/program-notes.test \
	%D%/programs.test \
	%D%/recognise.test \
	%D%/released.test \
	%D%/run-reports.test \
	%D%/simulators.test \
	%D%/stopping.test \
	%D%/student.test \
	%D%/untidy.test \
	%D%/vast.test \
	%D%/watch-program.test

EXTRA_DIST += $(slow_tests) $(command_tests) \
	%D%/browser.js \
	%D%/lib.sh \
	%D%/library-cases.bc \
	%D%/npm-engine.js \
	%D%/page.js \
	%D%/web-same.js \
	%D%/web-marking.js \
	%D%/web.js
