"""Instances to and from text, JSON, surveys and other programs' files."""
