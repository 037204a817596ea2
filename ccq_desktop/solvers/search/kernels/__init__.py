"""The compiled steps of the search. An edit here costs one compile."""
