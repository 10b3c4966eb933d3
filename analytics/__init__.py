"""The statistics: one subpackage a method, and the modules that they share."""

from analytics.moved import keep_old_paths

keep_old_paths(__name__, {"sample": ".preparation"})
