# From the top of the checkout: docker build -f cmd/ghsync/Dockerfile -t ghsync .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /ghsync ./cmd/ghsync

FROM alpine:3.22
COPY --from=build /ghsync /usr/local/bin/ghsync
USER 65534:65534
ENTRYPOINT ["ghsync"]
