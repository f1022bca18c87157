"""Transfer functions from the files of seakeeping programs, and from plain tables."""
