# The SDK's makefile, and what a manifest cannot say.
include $(MODDABLE)/tools/mcconfig/make.esp32.mk

# Most of the time goes into the interpreter. These switches give each byte code a jump of its own to the next.
# -O2 would too, but it doubles the C stack that each nested generator or callback takes.
HOT_OBJECTS = $(addprefix $(LIB_DIR)/,xsRun.c.o xsType.c.o xsProperty.c.o)
$(HOT_OBJECTS): C_FLAGS += -O1 -fexpensive-optimizations -freorder-blocks-algorithm=stc
$(HOT_OBJECTS): $(MAKE_FRAGMENT)
