"""What the columns of a sheet mean. Each layout is a module that recognises itself and reads its lists."""
