# One run after another in this process, without Dask.
name: inline
