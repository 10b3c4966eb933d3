"""The statistics: one subpackage a method, and the modules that they share."""
