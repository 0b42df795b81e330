"""Feed → field → process, sized on a steady point or on design days."""
