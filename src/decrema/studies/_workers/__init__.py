"""Runs the tasks of a study in this process, on an executor or on Dask."""
