# Finds a Python that is new enough, for the scripts beside this file.
for python in python3 python3.14 python3.13 python3.12 python3.11 python; do
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
done
echo "Vybros needs Python 3.11 or later." >&2
exit 1
