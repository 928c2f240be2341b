// A pizza order on Angular Material, with zone.js and a search that RxJS debounces.
import 'zone.js';
import '@angular/compiler';
import '@angular/material/prebuilt-themes/azure-blue.css';
import { AsyncPipe } from '@angular/common';
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { Component, enableProdMode, inject, provideZoneChangeDetection } from '@angular/core';
import { FormControl, FormsModule, ReactiveFormsModule } from '@angular/forms';
import { MatButtonModule } from '@angular/material/button';
import { MatDialog, MatDialogModule } from '@angular/material/dialog';
import { MatInputModule } from '@angular/material/input';
import { MatSelectModule } from '@angular/material/select';
import { MatSlideToggleModule } from '@angular/material/slide-toggle';
import { MatSnackBar } from '@angular/material/snack-bar';
import { bootstrapApplication } from '@angular/platform-browser';
import { debounceTime, switchMap } from 'rxjs';

@Component({
  imports: [MatButtonModule, MatDialogModule],
  template: `
    <h2 mat-dialog-title>Delete this order?</h2>
    <mat-dialog-actions>
      <button matButton mat-dialog-close>Cancel</button>
      <button matButton [mat-dialog-close]="true">Delete</button>
    </mat-dialog-actions>
  `,
})
class Question {}

@Component({
  selector: '#root',
  imports: [
    AsyncPipe,
    FormsModule,
    ReactiveFormsModule,
    MatButtonModule,
    MatInputModule,
    MatSelectModule,
    MatSlideToggleModule,
  ],
  template: `
    <mat-form-field><mat-label>Name</mat-label><input matInput [(ngModel)]="order.name" /></mat-form-field>
    <mat-form-field>
      <mat-label>Size</mat-label>
      <mat-select [(ngModel)]="order.size">
        <mat-option value="s">Small</mat-option>
        <mat-option value="xl">Extra Large</mat-option>
      </mat-select>
    </mat-form-field>
    <mat-form-field>
      <mat-label>Toppings</mat-label>
      <mat-select multiple [(ngModel)]="order.toppings">
        @for (topping of ['Mushroom', 'Onion', 'Tomato']; track topping) {
          <mat-option [value]="topping">{{ topping }}</mat-option>
        }
      </mat-select>
    </mat-form-field>
    <mat-slide-toggle [(ngModel)]="order.delivery">Delivery</mat-slide-toggle>
    <button matButton="filled" (click)="send('POST', 'Order saved')">Save</button>
    <button matButton (click)="ask()">Delete</button>
    <mat-form-field><mat-label>Find a shop</mat-label><input matInput [formControl]="search" /></mat-form-field>
    @for (shop of shops | async; track shop) {
      <p>{{ shop }}</p>
    }
  `,
})
class Order {
  http = inject(HttpClient);
  dialog = inject(MatDialog);
  snackBar = inject(MatSnackBar);
  order = { name: '', size: '', toppings: [], delivery: false };
  search = new FormControl('', { nonNullable: true });
  shops = this.search.valueChanges.pipe(
    debounceTime(300),
    switchMap((q) => this.http.get<string[]>('/api/shops', { params: { q } })),
  );

  ask() {
    this.dialog
      .open(Question)
      .afterClosed()
      .subscribe((sure) => sure && this.send('DELETE', 'Order deleted'));
  }

  send(method: string, success: string) {
    const tell = (text: string) => this.snackBar.open(text, undefined, { duration: 3000 });
    this.http
      .request(method, '/api/order', { body: this.order })
      .subscribe({ next: () => tell(success), error: () => tell('Something went wrong') });
  }
}

enableProdMode();
bootstrapApplication(Order, { providers: [provideZoneChangeDetection(), provideHttpClient()] });
