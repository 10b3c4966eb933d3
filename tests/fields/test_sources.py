"""The catalogue of fields: a host's folder, and downloads."""

import gzip

import pytest

from analytics.errors import InputError
from tests.made_fields import mapped, saved, yearly_field
from tests.provider_server import Reply, running_provider
from trendbreak.cli import main
from trendbreak.sources.copies import copies


def test_a_hosts_folder_holds_fields_past_the_limits(configure, tmp_path):
    configure(catalog_folder=tmp_path, max_field_mb=0.001, max_unpacked_field_mb=0.001)
    saved(yearly_field(), tmp_path / "Our Model.nc")
    assert "Our Model" in mapped({"catalog": "our-model"}).headline


def test_a_later_download_changes_no_link_and_a_damaged_one_is_not_kept(
    configure, tmp_path, monkeypatch, capsys
):
    def download(years, share=1.0, action="download"):
        content = saved(yearly_field(years).rename("tempanomaly"), tmp_path / "sent").read_bytes()
        provider.reply = Reply(gzip.compress(content[: int(share * len(content))]))
        return main(["catalog", action, "gistemp-field"])

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with running_provider() as provider:
        provider.serve_in_place_of(["gistemp-field"], tmp_path)
        configure(home=tmp_path / "home", catalog_folder=tmp_path)
        with pytest.raises(InputError, match="not downloaded yet"):
            mapped({"catalog": "gistemp-field"})
        assert not download(50)
        assert not download(60)
        assert download(70, share=0.5)
        assert "damaged" in capsys.readouterr().err
        assert [mapped(one.reference).sample.end for one in copies("gistemp-field")] == [
            "1999",
            "2009",
        ]
        assert mapped({"catalog": "gistemp-field"}).sample.end == "1999"
        download(60, action="replace")
        assert mapped({"catalog": "gistemp-field"}).sample.end == "2009"
