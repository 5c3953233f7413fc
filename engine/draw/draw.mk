# PNG and PDF need cairo's headers to build, and its library only when one is drawn. CAIRO=0 leaves
# them out.
CAIRO ?= $(shell pkg-config --exists cairo-pdf cairo-png 2>/dev/null && echo 1)
CAIRO_CFLAGS := $(if $(filter 1,$(CAIRO)),-DHAVE_CAIRO $(call package_cflags,cairo))
CAIRO_OBJECT := $(call objects,engine/draw/figure/canvas_cairo.c)

$(CAIRO_OBJECT) tidy/engine/draw/figure/canvas_cairo.c: OWN_CFLAGS := $(CAIRO_CFLAGS)
$(CAIRO_OBJECT): $(OUT)/records/cairo
$(OUT)/records/cairo: FORCE
	$(call refresh,echo '$(CAIRO_CFLAGS)')

# The pictures that the README and the manual show.
.PHONY: pictures
pictures: $(OUT)/patchflow
	@mkdir -p docs/pictures
	$(OUT)/patchflow plot four_regions --stop 300 -o docs/pictures/four_regions.svg
	$(OUT)/patchflow plot rosenzweig_macarthur --phase plants,grazers \
	    -o docs/pictures/rosenzweig_macarthur.svg
	$(OUT)/patchflow scan spruce_budworm --over r=0.2:0.8 -o docs/pictures/spruce_budworm.svg
	$(OUT)/patchflow diagram three_tier -o docs/pictures/three_tier.svg
	sed -n '/^```yaml/,/^```$$/{/```/!p;}' README.md >$(OUT)/meadow.yaml
	$(OUT)/patchflow plot $(OUT)/meadow.yaml -o docs/pictures/meadow.svg
