"""A plug-in for pytest, under which other packages' own tests get surehull's classes."""

import surehull.spatial

surehull.spatial.patch()
