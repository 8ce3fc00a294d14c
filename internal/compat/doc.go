// Package compat holds the tests that drive built binaries from outside:
// today's beside each released one, whose scripts, programs and files must keep
// working, and the Windows one under Wine. They build for a while, so each is
// skipped unless its environment variable is set.
package compat
