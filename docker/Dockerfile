# From the project's root: docker build -f docker/Dockerfile -t vybros .
FROM python:3.11-slim-bookworm AS wheel
COPY . /source
RUN pip wheel --no-cache-dir --no-deps --wheel-dir /wheels /source

FROM python:3.11-slim-bookworm
# WeasyPrint needs Pango, and crashes on a system that has no font at all.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*
COPY requirements/run.txt /tmp/run.txt
RUN pip install --no-cache-dir --require-hashes --requirement /tmp/run.txt
COPY --from=wheel /wheels /tmp/wheels
RUN pip install --no-cache-dir --no-deps /tmp/wheels/vybros-*.whl \
    && useradd --create-home --uid 1000 vybros \
    && install --directory --owner vybros --mode 700 /data
USER vybros
WORKDIR /data
ENV VYBROS_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["vybros", "serve", "--host", "0.0.0.0"]
