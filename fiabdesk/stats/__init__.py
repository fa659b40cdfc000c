"""The statistics: numpy and scipy in, numbers and typed errors out, and no sentences."""
