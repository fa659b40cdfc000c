"""From a log of events to lives, trends, and decisions on replacement and stock."""
