"""The dashboard's pages. Each module here is one, and describes itself in `PAGE`."""
