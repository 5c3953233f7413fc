# Builds and tests patchflow. Needs GNU make; `make help` lists the goals and settings.

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
endif

# setup, clean and format change what other goals find. Beside one of them each goal gets a make of
# its own, in the order given, so that nothing runs early and nothing probed below goes stale.
ifneq ($(and $(filter setup clean format,$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)

.PHONY: $(MAKECMDGOALS) in-order
$(sort $(MAKECMDGOALS)): in-order
	@:
in-order:
	@for goal in $(MAKECMDGOALS); do $(MAKE) $$goal || exit; done

else

# ---- Settings

BUILD ?= build
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy
# How far clang's analyser explores a function. Its own default, 225000, takes ten minutes in all.
ANALYSER_NODES ?= 10000

ifeq ($(SANITIZE),1)
OUT := $(BUILD)/sanitize
CFLAGS ?= -O1 -g
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
              -fno-omit-frame-pointer
export ASAN_OPTIONS ?= detect_leaks=1:allocator_may_return_null=1
export UBSAN_OPTIONS ?= print_stacktrace=1
else
OUT := $(BUILD)
CFLAGS ?= -O2 -g
KERNEL_CFLAGS ?= -O3
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion \
            -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla -Wcast-qual -Wundef \
            $(if $(filter 1,$(WERROR)),-Werror)
# Without fused multiply-adds, a loop gives the same bits whether or not it is vectorised.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -fno-math-errno -pthread

# ---- Dependencies

package_cflags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $1 2>/dev/null))
package_libs = $(shell pkg-config --libs $1 2>/dev/null)

# SUNDIALS has no pkg-config file. Version 7 adds a core library, and if it was built with MPI, as
# Debian's is, its headers need MPI's.
SUNDIALS := $(shell echo version=SUNDIALS_VERSION_MAJOR mpi=SUNDIALS_MPI_ENABLED | \
              $(CC) $(CPPFLAGS) -E -P -imacros sundials/sundials_config.h - 2>/dev/null)
ifeq ($(filter version=6,$(SUNDIALS)),)
SUNDIALS_CFLAGS := $(if $(filter mpi=1,$(SUNDIALS)),$(call package_cflags,mpi-c))
SUNDIALS_LIBS := -lsundials_core $(if $(filter mpi=1,$(SUNDIALS)),$(call package_libs,mpi-c))
endif

INCLUDES := -Iengine -Iengine/include -isystem /usr/include/suitesparse $(SUNDIALS_CFLAGS)
TEST_INCLUDES := -Itests -I$(OUT)/generated $(call package_cflags,check)
LIBS := -lyaml -lutf8proc -lsundials_cvode $(SUNDIALS_LIBS) -lklu -lexpat -ldl -lm $(LDLIBS)
TEST_LIBS := $(or $(call package_libs,check),-lcheck)

COMPILE := $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) $(SANITIZERS)
LINK := $(CC) -pthread $(CFLAGS) $(SANITIZERS) $(LDFLAGS)

# ---- Files

# The files that match a pattern in some folders, and up to two levels below them.
under = $(sort $(wildcard $(foreach folder,$1,$(folder)/$2 $(folder)/*/$2 $(folder)/*/*/$2)))
objects = $(patsubst %.c,$(OUT)/objects/%.o,$1)
BUNDLE := $(OUT)/objects/generated/bundle.o
PROGRAMS := cli mpi explore
LIBRARY_SOURCES := $(filter-out $(PROGRAMS:%=engine/%/%),$(call under,engine/*,*.c))
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES)) $(BUNDLE)
# Loops over whole arrays, which get KERNEL_CFLAGS.
HOT_SOURCES := $(wildcard engine/kernel/*.c engine/kernel/pulses/*.c) engine/stepper/dop853_stages.c \
               $(patsubst %,engine/linalg/%.c,arrays nordsieck sparse vector vector_queue) \
               engine/linalg/krylov/wavefront.c
CLI_OBJECTS := $(call objects,$(call under,engine/cli,*.c))
EXAMPLES := $(patsubst docs/%.c,$(OUT)/%,$(wildcard docs/examples/*.c))

# The unit tests may be narrowed to some layers. What they test and their helpers go in an archive,
# from which the linker takes only what is used.
LAYERS ?= $(filter-out $(PROGRAMS),$(notdir $(wildcard engine/*)))
ALL_TESTS := $(call under,tests/*,test_*.c)
TESTS ?= $(filter $(LAYERS:%=tests/%/%),$(ALL_TESTS))
HELPERS := $(filter-out $(ALL_TESTS),$(call under,$(LAYERS:%=tests/%) tests/support,*.c))
TESTED_OBJECTS := $(call objects,$(call under,$(LAYERS:%=engine/%),*.c) $(HELPERS)) $(BUNDLE)
TEST_OBJECTS := $(call objects,tests/main.c $(TESTS)) $(OUT)/objects/generated/suites.o

FILES ?= $(call under,engine/* tests docs/examples,*.[ch])
TIDY_GOALS := $(addprefix tidy/,$(filter %.c,$(FILES)))

# ---- Goals

.PHONY: all setup demo test unit e2e lint check-format $(TIDY_GOALS) format libs clean help FORCE
.DELETE_ON_ERROR:

all: $(OUT)/patchflow $(OUT)/libpatchflow.a $(EXAMPLES)

setup:
	@sh engine/scripts/setup.sh

demo: all
	$(OUT)/patchflow run systems/four_regions.yaml -o $(OUT)/four_regions.csv
	@awk -f engine/scripts/preview.awk $(OUT)/four_regions.csv

test: unit e2e

unit: $(OUT)/unit-tests
	$(OUT)/unit-tests

PYTEST = $(PYTHON) -B -m pytest -q -p no:cacheprovider \
         $(shell $(PYTHON) -c 'import xdist; print("-n auto")' 2>/dev/null)

e2e: all
	PATCHFLOW=$(abspath $(OUT)/patchflow) $(PYTEST) $(or $(PYTEST_ARGS),tests/e2e)

lint: check-format $(TIDY_GOALS)

check-format:
	@$(CLANG_FORMAT) --dry-run --Werror $(FILES)

# Without carets clang does not print its count of the warnings hidden in system headers.
$(TIDY_GOALS): tidy/%: $(OUT)/generated/suites.h
	$(call say,tidy,$*)$(CLANG_TIDY) --quiet $* -- -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES) \
	    $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(TEST_INCLUDES) $(CPPFLAGS) $(OWN_CFLAGS)

format:
	@$(CLANG_FORMAT) -i $(FILES)

libs:
	@echo $(LIBS) -pthread $(SANITIZERS)

clean:
	rm -rf $(OUT)

define HELP
Goals
  make          build $(OUT)/patchflow and $(OUT)/libpatchflow.a
  make setup    install what building and testing need (Debian, Ubuntu), or name it
  make demo     simulate four regions of rabbits, foxes and wolves
  make test     run the unit and the end-to-end tests
  make unit     only the former; LAYERS="base read" or TESTS=tests/read/csv/test_csv.c narrows them
  make e2e      only the latter; PYTEST_ARGS="tests/e2e/cli/test_cli.py -x" narrows them
  make lint     check C files with clang-format and clang-tidy; FILES="..." narrows them
  make format   lay out C files with clang-format; FILES="..." narrows them
  make libs     print the libraries to link after libpatchflow.a
  make clean    remove $(OUT)

  make install, uninstall, deb, dist    see docs/install.md
  make bench         measure patchflow beside other solvers; see docs/performance.md
  make pictures      draw the manual's pictures again
  make peers         fetch libSBML and libRoadRunner, for the tests of export
  make threads       test under ThreadSanitizer
  make coverage      measure which lines the tests reach
  make install-test  install from the package and from a clone, and use both
  make fuzz          run each fuzzer for FUZZ_SECONDS, by default 600
  make lint-js       check the page of explore with ESLint and TypeScript

Settings
  BUILD=DIR     where everything built goes
  SANITIZE=1    build with AddressSanitizer and UBSan, in $(BUILD)/sanitize
  WERROR=1      make warnings errors
  V=1           show each command in full
  CC, CFLAGS, CPPFLAGS, LDFLAGS, LDLIBS, PYTHON, CLANG_FORMAT, CLANG_TIDY
endef

help:
	@:$(info $(HELP))

# ---- Rules

# Starts a recipe with a short line in place of the command.
say = $(if $(filter 1,$(V)),,@printf '  %-5s %s\n' $1 $2;)

# Writes a command's output to the target, but leaves the target's date alone if it is the same.
refresh = @mkdir -p $(@D) && $1 >$@.new && if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

# What depends on a record is rebuilt when the recorded flags or list of files change.
record.compile = $(COMPILE) $(KERNEL_CFLAGS) $(TEST_INCLUDES)
record.link = $(LINK) $(LIBS) $(TEST_LIBS) $(CLI_OBJECTS)
record.library = $(LIBRARY_OBJECTS)
record.tested = $(TESTED_OBJECTS)
$(addprefix $(OUT)/records/,compile link library tested): FORCE
	$(call refresh,printf '%s\n' '$(subst ','\'',$(record.$(@F)))')

$(OUT)/generated/bundle.c: FORCE
	$(call refresh,sh engine/scripts/bundle.sh components systems)

$(OUT)/generated/suites.h: FORCE
	$(call refresh,sh tests/suites.sh header $(ALL_TESTS))

$(OUT)/generated/suites.c: FORCE $(OUT)/generated/suites.h
	$(call refresh,sh tests/suites.sh table $(TESTS))

# OWN_CFLAGS is for some objects, and their tidy goals, to set.
compile = $(call say,cc,$<)mkdir -p $(@D) && $(COMPILE) $1 $(OWN_CFLAGS) -MMD -MP -c $< -o $@

$(call objects,$(HOT_SOURCES)): $(OUT)/objects/%.o: %.c $(OUT)/records/compile
	$(call compile,$(KERNEL_CFLAGS))

$(OUT)/objects/tests/%.o: tests/%.c $(OUT)/records/compile | $(OUT)/generated/suites.h
	$(call compile,$(TEST_INCLUDES))

$(OUT)/objects/generated/%.o: $(OUT)/generated/%.c $(OUT)/records/compile
	$(call compile,$(TEST_INCLUDES))

$(OUT)/objects/%.o: %.c $(OUT)/records/compile
	$(call compile)

$(OUT)/libpatchflow.a: $(LIBRARY_OBJECTS) $(OUT)/records/library
$(OUT)/libtested.a: $(TESTED_OBJECTS) $(OUT)/records/tested
# Appending (q) keeps files of the same name from different layers.
$(OUT)/libpatchflow.a $(OUT)/libtested.a:
	$(call say,ar,$@)rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

link = $(call say,link,$@)mkdir -p $(@D) && $(LINK) $(filter %.o %.a,$^) $1 $(LIBS) -o $@

$(OUT)/patchflow: $(CLI_OBJECTS) $(OUT)/libpatchflow.a $(OUT)/records/link
	$(call link)

$(EXAMPLES): $(OUT)/%: $(OUT)/objects/docs/%.o $(OUT)/libpatchflow.a $(OUT)/records/link
	$(call link)

$(OUT)/unit-tests: $(TEST_OBJECTS) $(OUT)/libtested.a $(OUT)/records/link
	$(call link,$(TEST_LIBS))

# Helper programs, optional dependencies and further goals keep their rules beside their sources.
include $(call under,engine/* tests/*,*.mk)

-include $(call under,$(OUT)/objects/* $(OUT)/objects/*/*,*.d)

endif
