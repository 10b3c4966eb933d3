"""Large arrays within a result, as compressed bytes and not as JSON numbers."""

import base64
import zlib
from typing import Self

import numpy as np

from trendbreak.results import Record


class PackedArray(Record):
    """`data` is base64 of zlib of every number's first byte, then every second byte, and so on."""

    dtype: str
    shape: list[int]
    data: str

    @classmethod
    def of(cls, values: np.ndarray) -> Self:
        little = np.ascontiguousarray(values, dtype=values.dtype.newbyteorder("<"))
        planes = little.reshape(-1, 1).view(np.uint8).T.tobytes()
        packer = zlib.compressobj(1, strategy=zlib.Z_RLE)  # as small here, and much faster
        data = base64.b64encode(packer.compress(planes) + packer.flush()).decode()
        return cls(dtype=little.dtype.str, shape=list(values.shape), data=data)

    @property
    def array(self) -> np.ndarray:
        dtype = np.dtype(self.dtype)
        planes = np.frombuffer(zlib.decompress(base64.b64decode(self.data)), np.uint8)
        return planes.reshape(dtype.itemsize, -1).T.copy().view(dtype).reshape(self.shape)

    def __repr__(self) -> str:
        return f"PackedArray({self.dtype}, {self.shape})"
