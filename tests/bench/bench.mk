# `make bench` installs the peers, and measures patchflow beside them. docs/performance.md has the
# method; BENCH="--help" lists what BENCH may hold.

BENCH ?=
BENCH_OUT := $(OUT)/bench
# The peers' rates get the instructions of this one machine. -Ofast would turn the food web's
# loops into vector gathers, which are slower.
PEER_COMPILE := $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(CPPFLAGS) \
                -O3 -march=native -ffp-contract=fast
PEER_LIBS := -lsundials_sunlinsolklu -lsundials_cvode -lsundials_nvecserial $(SUNDIALS_LIBS) -lklu
BENCH_PROGRAMS := $(addprefix $(BENCH_OUT)/,measure repeat peer-hand peer-cvode peer-printf rates.so \
                                            peer-gillespie gradient)
BENCH_SHARED := $(addprefix tests/bench/,problem.c problem.h rates.c rates.h) engine/base/number.c

.PHONY: bench bench-packages

bench: $(OUT)/patchflow $(BENCH_PROGRAMS) $(BENCH_OUT)/venv/installed
	@$(PYTHON) -B tests/bench/bench.py $(BENCH_OUT) $(OUT)/patchflow $(BENCH)

bench-packages:
	@sh engine/scripts/setup.sh python3-venv r-base-core r-cran-desolve

$(BENCH_OUT)/venv/installed: tests/bench/requirements.txt | bench-packages
	$(call say,pip,$(@D))$(PYTHON) -m venv $(@D) && $(@D)/bin/pip install -q -r $< && touch $@

$(BENCH_OUT)/measure: tests/bench/measure.c
	$(call say,cc,$<)mkdir -p $(@D) && $(CC) $(LANGUAGE) $(WARNINGS) -O2 $< -o $@

$(BENCH_OUT)/repeat $(BENCH_OUT)/gradient: $(BENCH_OUT)/%: tests/bench/%.c tests/bench/problem.c \
                                           $(OUT)/libpatchflow.a
	$(call say,cc,$<)mkdir -p $(@D) && $(COMPILE) $(filter %.c %.a,$^) $(LIBS) -o $@

$(BENCH_OUT)/peer-hand: tests/bench/peer_hand.c $(BENCH_SHARED)
	$(call say,cc,$<)mkdir -p $(@D) && $(PEER_COMPILE) -flto $(filter %.c,$^) -lm -o $@

$(BENCH_OUT)/peer-printf: tests/bench/peer_printf.c
	$(call say,cc,$<)mkdir -p $(@D) && $(PEER_COMPILE) $< -lm -o $@

$(BENCH_OUT)/peer-gillespie: tests/bench/peer_gillespie.c
	$(call say,cc,$<)mkdir -p $(@D) && $(PEER_COMPILE) $< -lm -o $@

$(BENCH_OUT)/peer-cvode: tests/bench/peer_cvode.c $(BENCH_SHARED)
	$(call say,cc,$<)mkdir -p $(@D) && $(PEER_COMPILE) $(filter %.c,$^) $(PEER_LIBS) -lm -o $@

$(BENCH_OUT)/rates.so: tests/bench/rates.c tests/bench/rates.h $(BENCH_OUT)/measure
	$(call say,cc,$<)$(BENCH_OUT)/measure $(@D)/rates.usage $(PEER_COMPILE) -fPIC \
	    -fno-semantic-interposition -shared $< -o $@
