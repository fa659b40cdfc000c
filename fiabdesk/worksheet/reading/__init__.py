"""One reader for opened files, pasted text and typed cells."""
