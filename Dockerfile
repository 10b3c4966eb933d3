FROM python:3.11-slim

ENV PATH=/opt/trendbreak/venv/bin:$PATH
ENV PYTHONUNBUFFERED=1
ENV TRENDBREAK_HOME=/var/lib/trendbreak
ENV XDG_CACHE_HOME=/var/cache/trendbreak

WORKDIR /opt/trendbreak
COPY requirements.txt ./
RUN python -m venv venv && venv/bin/pip install --no-cache-dir -r requirements.txt
COPY . source/
RUN pip install --no-cache-dir --no-deps ./source && pip check && rm -r source

RUN useradd --create-home --uid 10001 trendbreak
RUN install -d -o trendbreak /var/lib/trendbreak /var/cache/trendbreak
USER 10001

# Compile the kernels now, so that no visitor waits for it.
RUN python -m trendbreak.warm_up

VOLUME /var/lib/trendbreak
EXPOSE 8050
HEALTHCHECK --start-period=60s --timeout=10s CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8050/healthz')"]
CMD ["trendbreak", "serve", "--host", "0.0.0.0", "--port", "8050", "--no-browser"]
