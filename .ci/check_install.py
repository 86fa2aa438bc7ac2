"""Run the README's first example outside the checkout, from a wheel and from a git URL."""

import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    example = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[0]
    with tempfile.TemporaryDirectory() as folder:

        def run(*command: str | Path) -> None:
            subprocess.run(command, cwd=folder, check=True, env=os.environ | {"MPLBACKEND": "agg"})

        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
        venv.create(Path(folder, "env"), with_pip=True)
        python = Path(folder, "env", "bin", "python")
        for source in (next(Path(folder).glob("*.whl")), f"git+{ROOT.as_uri()}"):
            run(python, "-m", "pip", "install", "--quiet", source)
            run(python, "-W", "error:::__main__", "-c", example)
            run(python, "-m", "pip", "uninstall", "--quiet", "--yes", "rayleigh_helpers")


if __name__ == "__main__":
    main()
