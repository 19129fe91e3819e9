# The official postgres image, with exsketch in it:
#   docker build --pull --build-arg BASE=postgres:17 --tag postgres-exsketch .
ARG BASE=postgres:18

FROM ${BASE} AS build
# Alpine's image comes with the server's headers.
RUN if command -v apk; then \
        apk add --no-cache gcc make musl-dev icu-dev xxhash-dev ${DOCKER_PG_LLVM_DEPS}; \
    else \
        apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
            gcc make libc6-dev libxxhash-dev "postgresql-server-dev-${PG_MAJOR}"; \
    fi
WORKDIR /exsketch
COPY . .
RUN make -j "$(nproc)" && make install DESTDIR=/staged

FROM ${BASE}
COPY --from=build /staged/ /
