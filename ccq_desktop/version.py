"""The product's name and version."""

NAME = "CCQ Desktop"
VERSION = "0.1.0"
