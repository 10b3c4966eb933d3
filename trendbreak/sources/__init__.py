"""Where series come from: the catalogue, files, uploads and downloads."""
