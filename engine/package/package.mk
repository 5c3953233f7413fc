# Installing and packaging, and the templates of `patchflow new`.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
LDCONFIG ?= ldconfig
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^ *return "\([0-9.]*\)";$$/\1/p' engine/api/version.c)
# Rises when a program that was linked with an earlier release would no longer work.
SOVERSION := 0

# One set of objects serves the program and the shared library. The second flag lets the compiler
# inline as it would in a program.
COMPILE += -fPIC -fno-semantic-interposition

# ---- patchflow new

$(OUT)/generated/templates.inc: FORCE
	$(call refresh,sh engine/scripts/bundle.sh --table 'static const Template TEMPLATES' \
	    engine/package/starter schemas)

$(call objects,engine/cli/commands/new.c) tidy/engine/cli/commands/new.c: $(OUT)/generated/templates.inc
$(call objects,engine/cli/commands/new.c) tidy/engine/cli/commands/new.c: OWN_CFLAGS := -I$(OUT)/generated

# ---- What is built only to be installed

PACKAGE := $(OUT)/package
HELP_FILES := $(addprefix $(PACKAGE)/,patchflow.man patchflow.bash patchflow.zsh patchflow.fish)
BUILD_DATE = $(shell date -u $(if $(SOURCE_DATE_EPOCH),-d @$(SOURCE_DATE_EPOCH)) +%Y-%m-%d)
INSTALLABLE := all $(PACKAGE)/libpatchflow.so $(PACKAGE)/libpatchflow.a $(HELP_FILES)

# Made by a plain `make`, so that `sudo make install` leaves no folder that only root can empty.
all: | $(PACKAGE)
$(PACKAGE):
	@mkdir -p $@

$(PACKAGE)/libpatchflow.so: $(LIBRARY_OBJECTS) engine/package/exports.map \
                            $(OUT)/records/library $(OUT)/records/link
	$(call link,-shared -Xlinker -soname=libpatchflow.so.$(SOVERSION) \
	    -Xlinker --version-script=engine/package/exports.map)

# An archive can hide a name only if all that uses it is in the same object.
$(PACKAGE)/libpatchflow.a: $(LIBRARY_OBJECTS) $(OUT)/records/library | $(PACKAGE)
	$(call say,ar,$@)$(CC) -r -nostdlib $(filter %.o,$^) -o $(@D)/patchflow.o && \
	    $(OBJCOPY) --wildcard --keep-global-symbol='pf_*' --remove-section=.group \
	        $(@D)/patchflow.o && \
	    rm -f $@ && $(AR) qcs $@ $(@D)/patchflow.o

$(PACKAGE)/help.txt: $(OUT)/patchflow engine/package/help.sh | $(PACKAGE)
	@sh engine/package/help.sh $< >$@

$(HELP_FILES): $(PACKAGE)/patchflow.%: engine/package/help.awk engine/package/%.awk \
                                       $(PACKAGE)/help.txt
	$(call say,awk,$@)awk -v version=$(VERSION) -v date=$(BUILD_DATE) \
	    $(addprefix -f ,$(filter %.awk,$^)) $(PACKAGE)/help.txt >$@

# ---- Goals

.PHONY: install uninstall deb dist

# The scripts read these from the environment, where a path may hold any character.
$(foreach name,DESTDIR PREFIX LIBDIR LDCONFIG OUT VERSION SOVERSION, \
    $(eval install uninstall deb dist: export PF_$(name) = $$($(name))))
install deb: export PF_LIBS = $(strip $(LIBS) -pthread $(SANITIZERS))

install: $(INSTALLABLE)
	@sh engine/package/install.sh install

uninstall:
	@sh engine/package/install.sh uninstall

deb: $(INSTALLABLE)
	@sh engine/package/deb.sh

dist:
	@sh engine/package/dist.sh
