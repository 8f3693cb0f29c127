import subprocess
import sys

from helpers import ROOT, passing, results


def test_the_wheel_simulates_from_an_empty_folder(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path / "site"]
    subprocess.run([*install, wheel], check=True, capture_output=True)
    assert (tmp_path / "site/bin/polardv").exists()
    (empty := tmp_path / "empty folder").mkdir()

    passing(
        "sim", "--top", "srlist", "--test", "vectors", cwd=empty, PYTHONPATH=str(tmp_path / "site")
    )
    assert results(empty / "out/sim-srlist")["frames"] > 10
    script = "from polar_tb.core import paths; print(paths.RTL)"
    used = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path / "site", text=True)
    assert used.startswith(str(tmp_path / "site"))
