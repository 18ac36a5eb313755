# ONLY=word runs the files whose names hold the word. Debian starts the servers of the packages that
# this installs. The tests use neither: they start a PostgreSQL of their own.

.PHONY: test-central deps-central

deps-central: | $(AFTER_DEPS)
	scripts/deps.sh postgresql prometheus

test-central: deps-central
	@$(MAKE) all
	BUILD=$(abspath $(BUILD)) node --test --test-concurrency=2 tests/central/*$(ONLY)*.test.mjs
