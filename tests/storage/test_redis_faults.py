"""A Redis that is set up wrongly is named as such, and never as one that will soon be back."""

import subprocess

import pytest

from tests.servers import Redis, Service, Worker, free_port, program
from trendbreak.storage import StorageError, durable, uploads


class TlsRedis(Service):
    def is_ready(self):
        return "Ready to accept" in self.output


def test_an_untrusted_certificate_is_named_and_its_remedy_works(configure, tmp_path):
    key, certificate, port = tmp_path / "key.pem", tmp_path / "ca.pem", free_port()
    making = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([program("openssl"), *making.split(), *files], check=True, capture_output=True)
    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no --dir".split()
    files = [tmp_path, "--tls-key-file", key, "--tls-cert-file", certificate]
    with TlsRedis([program("redis-server"), *options, *files], tmp_path / "redis.log", None):
        configure(redis_url=(url := f"rediss://127.0.0.1:{port}/0"))
        with pytest.raises(StorageError, match=r"certificate is not trusted .*ssl_ca_certs"):
            durable()
        with pytest.raises(RuntimeError, match="certificate is not trusted"):
            Worker(tmp_path, redis_url=url).start().stop()
        configure(redis_url=f"{url}?ssl_ca_certs={key}")
        with pytest.raises(StorageError, match="TLS with Redis failed"):
            durable()
        configure(redis_url=f"{url}?ssl_ca_certs={certificate}")
        assert uploads.get(uploads.put(b"1", "a.csv", "ada")).content == b"1"


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("redis://127.0.0.1:{port}/99", "no database of the number"),
        ("redis://127.0.0.1:{port}/0?tls=yes", "is not valid"),
        ("redis://:secret/word@127.0.0.1:{port}/0", "percent-encode"),
        ("rediss://127.0.0.1:{port}/0?ssl_ca_certs={folder}/typo.pem", "typo.pem as ssl_ca_certs"),
    ],
)
def test_a_mistake_in_the_address_is_named_without_the_password(configure, tmp_path, url, words):
    with Redis(tmp_path) as redis:
        port = redis.client.connection_pool.connection_kwargs["port"]
        configure(redis_url=url.format(port=port, folder=tmp_path))
        with pytest.raises(StorageError, match=words) as refusal:
            durable()
    assert "secret" not in str(refusal.value)
