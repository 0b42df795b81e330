"""What every plant that is marched through a year shares."""
