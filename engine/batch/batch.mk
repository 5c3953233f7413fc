# The bundled files whose text is in fingerprints of version 1.
$(OUT)/generated/bundle_v1.inc: FORCE
	$(call refresh,sh engine/scripts/bundle.sh --table 'static const BundledFile BUNDLE_V1' compat/v1)

FINGERPRINT_V1 := $(call objects,engine/batch/fingerprint_v1.c) tidy/engine/batch/fingerprint_v1.c
$(FINGERPRINT_V1): $(OUT)/generated/bundle_v1.inc
$(FINGERPRINT_V1): OWN_CFLAGS := -I$(OUT)/generated
