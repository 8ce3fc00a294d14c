// Package bench measures the built binary against the sandbox. It holds only
// benchmarks: docs/performance.md says how to run them, and what they gave.
package bench
