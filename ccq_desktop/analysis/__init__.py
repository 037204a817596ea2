"""What is true of an allocation, worked out from the instance alone. It imports no solver."""
