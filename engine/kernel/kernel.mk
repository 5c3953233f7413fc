# For MAP_ANONYMOUS.
$(call objects,engine/kernel/native/pages.c) tidy/engine/kernel/native/pages.c: \
    OWN_CFLAGS := -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE
