"""The user's own library of components, kept across projects."""
