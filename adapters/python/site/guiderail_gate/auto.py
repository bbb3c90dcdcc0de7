"""Importing this installs the hook, under GATEHOUSE_MODE."""

from .hook import install

install()
