"""The user's document: save, open and recover."""
