"""Graphic VFD modules by Futaba and Noritake, emulated down to their pins.

>>> module = Module("nagp1250ab")
>>> module.write(b"\\x1b@Hello")
>>> module.text
'Hello'
"""
from ._core import VERSION as __version__
from .libraries import stand_ins
from .module import Diagnostic, Module

__all__ = ["Diagnostic", "Module", "__version__", "stand_ins"]
