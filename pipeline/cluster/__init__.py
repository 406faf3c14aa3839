"""Getting runs done: in this process, or on a Dask cluster."""
