"""Results folders: Parquet tables, the config that made them, and a manifest."""
