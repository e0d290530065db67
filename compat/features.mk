# SPDX-License-Identifier: GPL-2.0-only
# Kbuild fragment: find out what a kernel has, and apply a compatibility header.
#
#   auo-compat   the header. For each HAVE_<name> that the headers in its folder
#                mention, the macro is defined if the kernel headers that it
#                includes declare <name>.
#   auo-objects  the objects that get the header ahead of their own first line
#   auo-stubs    headers that not every kernel has

auo-generated := compat/generated

define filechk_auo_features
	for name in $(auo-stubs); do install -D /dev/null $(@D)/$$name; done;	\
	$(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS)		\
		$(KBUILD_CFLAGS) -w -E -P -dD -DAUO_LVDS_PROBING -idirafter $(@D)	\
		$< -o $(@D)/probe.i;						\
	for name in $$(grep -ho 'HAVE_[A-Za-z0-9_]*' $(<D)/*.h | sort -u); do	\
		if grep -qw "$${name#HAVE_}" $(@D)/probe.i; then		\
			echo "#define $$name";					\
		fi;								\
	done;									\
	rm $(@D)/probe.i
endef

$(obj)/$(auo-generated)/features.h: $(auo-compat) FORCE
	$(call filechk,auo_features)

$(addprefix $(obj)/,$(auo-objects)): $(obj)/$(auo-generated)/features.h

# An empty stub is found only where the kernel has no such header.
ccflags-y += -include $(obj)/$(auo-generated)/features.h -include $(auo-compat) \
	-idirafter $(obj)/$(auo-generated)
clean-files += $(auo-generated)
