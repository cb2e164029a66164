# The constant-time calls of the release build, under valgrind's taint. Its log has the reports.

.PHONY: test-secret

test-secret: $(BUILD)/shared/c_tests/secret/taint
	valgrind --quiet --error-limit=no --log-file=$<.log $< || { cat $<.log; false; }
