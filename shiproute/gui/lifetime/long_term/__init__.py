"""The Lifetime workspace's views of long-term loads."""
