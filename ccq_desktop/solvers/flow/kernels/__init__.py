"""The compiled steps of the search with flows. An edit here costs one compile."""
