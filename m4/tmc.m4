# TMC_ADD_FLAGS(VARIABLE, FLAGS)
# Substitutes VARIABLE with those of FLAGS that the compiler accepts.
AC_DEFUN([TMC_ADD_FLAGS], [
tmc_user_cflags=$CFLAGS
for tmc_flag in $2; do
    AC_MSG_CHECKING([whether $CC accepts $tmc_flag])
    CFLAGS="$tmc_user_cflags -Werror $tmc_flag"
    AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
        [AC_MSG_RESULT([yes]); $1="$$1 $tmc_flag"], [AC_MSG_RESULT([no])])
done
CFLAGS=$tmc_user_cflags
AC_SUBST([$1])])

# TMC_REQUIRE_WIDE_WORDS
# The Engine passes 64-bit words to GMP as longs, and counts cards in 128 bits.
AC_DEFUN([TMC_REQUIRE_WIDE_WORDS], [
AC_MSG_CHECKING([for 64-bit long and 128-bit integers])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
__extension__ unsigned __int128 count;
char wide_enough[sizeof(long) == 8 ? 1 : -1];
]])], [AC_MSG_RESULT([yes])],
    [AC_MSG_RESULT([no]); AC_MSG_ERROR([tmc needs GCC or Clang on a 64-bit machine])])])
