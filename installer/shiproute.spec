# PyInstaller's recipe. Run it through build_installers.py, which gives it a clean environment.
import os
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs

sys.path.insert(0, SPECPATH)
from bundle import ROOT, VERSION, contents, elf, icons, licences

work, saved_bytes = Path(workpath), Counter()
icons.write_icons(work)

# ecCodes finds its libraries at run time: in two packages of their own, or on Windows in its own folder.
grib_packages = [name for name in ("eccodes", "eccodeslib", "eckitlib") if find_spec(name)]
patterns = ["*.dll", "*.dylib", "*.so", "*.so.*"]
analysis = Analysis(
    [str(ROOT / "installer" / "bundle" / "entry.py")],
    pathex=[str(ROOT)],
    binaries=[library for name in grib_packages for library in collect_dynamic_libs(name, search_patterns=patterns)],
    datas=[
        (str(ROOT / "resources"), "shiproute/resources"),
        *(file for name in ("gribapi", *grib_packages) for file in collect_data_files(name)),
    ],
    hiddenimports=[*contents.hidden_modules(), *grib_packages],
    excludes=contents.EXCLUDED_MODULES,
    # The LGPL asks that a user can replace them, so they stay files of their own.
    module_collection_mode=dict.fromkeys(("nptdms", "PySide6", "shiboken6"), "py"),
)
binaries = contents.without_unused(analysis.binaries, saved_bytes)
if sys.platform == "linux":
    binaries = elf.only_reachable(binaries, saved_bytes)
files = contents.without_dead_links(binaries + contents.without_unused(analysis.datas, saved_bytes))
files = contents.with_bare_proj_database(files, work, saved_bytes)
licences.write_manual(work / "docs", files + analysis.pure)
files += Tree(str(work / "docs"), prefix=os.path.join("shiproute", "resources", "docs"))

modules = PYZ(analysis.pure)
common = {"exclude_binaries": True, "upx": False}
if sys.platform == "win32":
    common["icon"] = str(work / "shiproute.ico")
programs = [EXE(modules, analysis.scripts, name="shiproute", console=True, **common)]
if sys.platform != "linux":
    # First, so that the app bundle starts it. argv_emulation passes on the file that Finder opens.
    window = EXE(modules, analysis.scripts, name="shiproute-window", console=False, argv_emulation=True, **common)
    programs.insert(0, window)
folder = COLLECT(*programs, files, name="shiproute", upx=False)

if sys.platform == "linux":
    elf.shrink(Path(folder.name), saved_bytes)
    Path(folder.name, "shiproute-window").symlink_to("shiproute")
if sys.platform == "darwin":
    kind = "app.shiproute.project"
    BUNDLE(
        folder,
        name="shiproute.app",
        icon=str(work / "shiproute.icns"),
        bundle_identifier="app.shiproute",
        version=VERSION,
        info_plist={
            "CFBundleExecutable": "shiproute-window",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "shiproute project", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [kind]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": kind,
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["shiproute"]},
                }
            ],
        },
    )
for reason, size in saved_bytes.most_common():
    print(f"Left out {size / 1e6:6.1f} MB: {reason}")
