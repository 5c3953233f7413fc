# Installs from the package and from a clone into scratch folders, and uses what was installed.
# It builds everything once more, so it is no part of `make test`.

.PHONY: install-test
install-test: deb dist
	PATCHFLOW=$(abspath $(OUT)/patchflow) $(PYTHON) -B -m pytest -q -p no:cacheprovider \
	    tests/e2e/package/check_install.py $(PYTEST_ARGS)
