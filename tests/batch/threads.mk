# `make threads` runs the tests that use several threads under ThreadSanitizer, which cannot
# share a build with AddressSanitizer. A race makes the program fail.
THREADS_BUILD := $(BUILD)/threads

.PHONY: threads
threads:
	$(MAKE) BUILD=$(THREADS_BUILD) SANITIZE= CFLAGS='-O1 -g -fsanitize=thread' KERNEL_CFLAGS= \
	    TESTS='tests/batch/test_pool.c tests/linalg/test_vector.c' unit $(THREADS_BUILD)/patchflow
	PATCHFLOW=$(abspath $(THREADS_BUILD)/patchflow) $(PYTEST) \
	    tests/e2e/batch/test_batch.py tests/e2e/batch/test_batch_resume.py tests/e2e/simulate/test_numerics.py \
	    -k 'threads or full_disk or terminal'
