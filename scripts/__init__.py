"""Scripts that rebuild the bundled data and tables, and run the long simulations."""
