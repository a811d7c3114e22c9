"""All that knows how Numba works: the decorators for kernels, and two machine instructions."""
