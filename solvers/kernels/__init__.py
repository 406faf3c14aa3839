"""Serial numba kernels. They allocate nothing: callers hand them their working arrays."""
