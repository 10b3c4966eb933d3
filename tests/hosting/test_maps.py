"""Fields on a running instance: their uploads, their limit, and their blocks as jobs."""

import numpy as np
import pytest

import trendbreak
from tests.instances import BACK_ENDS, Instance
from tests.made_fields import mapped, saved, yearly_field
from trendbreak.specs.parse import parse_spec


@pytest.mark.slow
@pytest.mark.parametrize("back_end", BACK_ENDS)
def test_an_uploaded_field_is_mapped_in_blocks_as_python_maps_it(back_end, tmp_path):
    path = saved(yearly_field(lon=np.arange(0.0, 360, 1.5)), tmp_path / "mine.nc")
    content, limits = path.read_bytes(), {"max_upload_mb": 0.1, "max_field_mb": 1}
    blocks = len(parse_spec({"analysis": "trend_map", "field": path}, allow_files=True).parts())
    assert blocks > 1
    with Instance(back_end, tmp_path, **limits) as instance:
        visitor = instance.visitor()
        assert visitor.upload(content, "mine.csv").status_code == 413
        refusal = visitor.upload(2 * content, "large.nc")
        assert refusal.status_code == 413
        assert "limit of 1 MB for a field" in refusal.json()["error"]

        field = {"upload": visitor.upload(content, "mine.nc").json()["upload"]}
        spec = {"analysis": "trend_map", "field": field}
        assert (
            trendbreak.Result.from_dict(visitor.answer(spec)).statistics == mapped(path).statistics
        )
        for index in range(blocks):  # each was a job of its own, and is kept
            part = visitor.ask("POST", "api/jobs", json=spec | {"block": [index, blocks]})
            assert part.json()["state"] == "done"

        damaged = {"upload": visitor.upload(content[:200_000], "cut.nc").json()["upload"]}
        ending = visitor.ending(visitor.submit(spec | {"field": damaged}))
        assert (ending["error_field"], "damaged" in ending["error"]) == ("field", True)
