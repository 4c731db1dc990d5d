# Untested: no container engine was at hand where this was written.
FROM python:3.12-slim

# This image has no npm, so run `make assets` first if you want the SPARQL editor.
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -rf /source \
    && useradd --system --create-home stook \
    && install -d -o stook /data

USER stook
ENV STOOK_DATA=/data
VOLUME /data
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
ENTRYPOINT ["stook"]
CMD ["serve", "--host", "0.0.0.0"]
