"""The task panel of each kind of mechanism."""
