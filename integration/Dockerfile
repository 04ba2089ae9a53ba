# The image of docker-compose.yml: ghsync and a sample of made-up mail.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/ghsync ./cmd/ghsync \
 && go run ./integration/demo -mail > /out/mail.csv

FROM alpine:3.22
COPY --from=build /out/ghsync /usr/local/bin/ghsync
COPY --from=build /out/mail.csv /sample/mail.csv
USER 65534:65534
ENTRYPOINT ["ghsync"]
