"""Each line gives the product beside its baseline from the same run. See docs/benchmarks.md."""
