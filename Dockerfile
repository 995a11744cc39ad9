FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY . .
# Where Go's default module proxy cannot be reached, as in mainland China, build with --build-arg GOPROXY=URL.
ARG GOPROXY
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build make build launchers

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --no-create-home cloudpc \
    && install -d -o cloudpc -m 0700 /data
COPY --from=build /src/bin/cloudpc /usr/local/bin/cloudpc
COPY --from=build /src/bin/launchers /usr/local/share/cloudpc/launchers
USER 10001
WORKDIR /data
VOLUME /data
ENV DATA_DIR=/data HTTP_ADDR=0.0.0.0:8000
EXPOSE 8000
ENTRYPOINT ["cloudpc"]
CMD ["serve"]
