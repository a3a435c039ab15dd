# Build from the repository's root: docker build -f deploy/Dockerfile -t clampforce:1.3.0 .
FROM python:3.11-slim AS build
WORKDIR /src
COPY pyproject.toml README.md CHANGELOG.md deploy/constraints.txt ./
COPY deploy/nginx.conf deploy/
COPY docs docs
COPY service service
RUN python -m venv /opt/clampforce \
    && /opt/clampforce/bin/pip install --no-cache-dir --constraint constraints.txt . \
    && /opt/clampforce/bin/pip uninstall --yes pip setuptools

FROM python:3.11-slim
COPY --from=build /opt/clampforce /opt/clampforce
# The service does no linear algebra, so it has no use for a pool of threads for it.
ENV CLAMPFORCE_HOST=0.0.0.0 OPENBLAS_NUM_THREADS=1
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import os, http.client as h; c = h.HTTPConnection('127.0.0.1', int(os.environ.get('CLAMPFORCE_PORT', 8000))); c.request('GET', '/readyz'); exit(c.getresponse().status != 200)"]
ENTRYPOINT ["/opt/clampforce/bin/clampforce"]
CMD ["serve"]
