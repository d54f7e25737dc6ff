# The SDK's makefile, and what a manifest cannot say.
include $(MODDABLE)/tools/mcconfig/make.esp32.mk

# Most of the time goes into these, so they are built for speed. The two switches keep GCC from merging the
# interpreter's jumps, as its manual advises for computed gotos.
HOT_OBJECTS = $(addprefix $(LIB_DIR)/,xsRun.c.o xsType.c.o xsProperty.c.o)
$(HOT_OBJECTS): C_FLAGS += -O2 -fno-gcse -fno-crossjumping
$(HOT_OBJECTS): $(MAKE_FRAGMENT)
