"""The package and the image's recipe, each in a clean place outside the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.browser.user import User
from tests.networks import ROOT
from tests.servers import free_port, serving

pytestmark = pytest.mark.installs


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def use_the_page(browser, url):
    user = User(browser, url)
    user.reads("2,882")
    user.tab("Duration")
    assert len(user.traces("duration-days")) == 4
    user.menu("Export", "Handout")
    assert "Who releases how many" in user.download("Save as a file").read_text("utf-8")
    user.keys.press("Escape")
    user.context.close()
    assert user.faults == []


@pytest.mark.slow
def test_from_a_wheel_and_from_a_git_url(tmp_path, browser):
    bin_folder, source = tmp_path / "env" / "bin", tmp_path / "source"
    pip = (bin_folder / "python", "-m", "pip")
    run(sys.executable, "-m", "venv", tmp_path / "env")
    run("git", "clone", ROOT, source)
    run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
    (wheel,) = tmp_path.glob("*.whl")
    shipped = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    tracked = run("git", "ls-files", "sitcore", "components", "assets", cwd=source).split()
    assert shipped == {
        name if name.startswith("sitcore/") else f"sit_planner/{name}" for name in tracked
    }

    shutil.copy(source / "sitcore" / "examples" / "triangle.json", tmp_path)
    for package in (wheel, f"git+{source.as_uri()}"):
        run(*pip, "install", package, cwd=tmp_path)
        assert not {"app", "components", "assets"} & {
            p.stem for p in tmp_path.glob("env/lib/*/site-packages/*")
        }
        plan = json.loads(
            run(bin_folder / "sitcore", "solve", "triangle.json", "--json", cwd=tmp_path)
        )
        assert plan["cost"] == 1077
        if package == wheel:
            with serving([bin_folder / "sit-planner", "--no-browser"], cwd=tmp_path) as server:
                use_the_page(browser, server.url)
        run(*pip, "uninstall", "--yes", "sit-planner")


def replay(root):
    """Carries out the Dockerfile with `root` for /. Returns its ENV and its other last words."""

    def moved(text):
        return re.sub(r"(?<![\w.])/(opt|src)\b", rf"{root}/\1", text)

    text = re.sub(r"^#.*\n", "", (ROOT / "Dockerfile").read_text(), flags=re.M).replace("\\\n", " ")
    kept = {line[1:] for line in (ROOT / ".dockerignore").read_text().split() if line[0] == "!"}
    env, last, folder = (
        {"PATH": f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}"},
        {},
        root,
    )
    for word, rest in (moved(line).split(None, 1) for line in text.splitlines() if line.strip()):
        if word in ("ARG", "ENV"):
            env |= dict(
                pair.replace("$PATH", env["PATH"]).split("=", 1) for pair in shlex.split(rest)
            )
        elif word == "WORKDIR":
            (folder := root / rest).mkdir(parents=True)
        elif word == "RUN":
            run("sh", "-c", rest, cwd=folder, env=os.environ | env)
        elif word == "COPY" and rest.startswith("--from"):
            # Only the environment passes to the last stage.
            assert rest.split()[1:] == [f"{root}/opt/venv"] * 2
            shutil.rmtree(root / "src")
        elif word == "COPY":
            *names, target = rest.split()
            assert set(names) <= kept
            for name in names:
                (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(
                    ROOT / name, folder / target
                )
        else:
            last[word] = rest
    return env, last


def test_the_dockerfile_replayed(tmp_path, browser):
    env, last = replay(tmp_path)
    assert int(last["USER"].split(":")[0]) > 0
    command, health = json.loads(last["CMD"]), json.loads(last["HEALTHCHECK"].partition("CMD")[2])
    port = free_port()
    # In a container, 0.0.0.0 is the container's own network. Here it would be this machine's.
    env |= {"SIT_HOST": "127.0.0.1", "SIT_URL_PREFIX": "/sit", "HOME": "/nonexistent"}
    checks = {"env": env | {"SIT_PORT": str(port)}, "cwd": tmp_path, "capture_output": True}
    with serving(command, port, cwd=tmp_path, **env) as server:
        assert subprocess.run(health, **checks, check=False).returncode == 0
        use_the_page(browser, server.url)
        server.terminate()
        assert server.wait(10) == 0
    assert subprocess.run(health, **checks, check=False).returncode == 1
