import pytest

from rallypoint.maps.reading import read_layers


@pytest.fixture
def layers(tmp_path):
    """Read texts or bytes as the layers of a map, from files whose names say nothing of their format."""

    def read(*contents, **options):
        paths = [tmp_path / f"layer{number}" for number in range(1, len(contents) + 1)]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_layers(paths, **options)

    return read
