# The Dask scheduler at cluster.address.
name: remote
