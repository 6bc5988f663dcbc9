FROM python:3.11-slim

# Kernels compiled at build must suit whatever machine runs the image, so they are built for a baseline processor.
# On x86-64, --build-arg NUMBA_CPU_NAME=x86-64-v3 makes the solver faster on any processor with AVX2.
ARG NUMBA_CPU_NAME=generic
ENV PYTHONUNBUFFERED=1 \
    NUMBA_CPU_NAME=${NUMBA_CPU_NAME} \
    NUMBA_CPU_FEATURES="" \
    NUMBA_CACHE_DIR=/var/cache/reallot \
    REALLOT_DATABASE_URL=sqlite:////data/reallot.db

COPY pyproject.toml constraints.txt README.md LICENSE /source/
COPY app /source/app
COPY migrations /source/migrations
RUN pip install --no-cache-dir --constraint /source/constraints.txt '/source[postgres]' \
    && rm -r /source \
    && useradd --uid 10001 --no-create-home reallot \
    && install --directory --owner reallot /data /var/cache/reallot

USER reallot
RUN reallot warmup

VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz', timeout=5)"]
ENTRYPOINT ["reallot"]
CMD ["serve", "--host", "0.0.0.0"]
