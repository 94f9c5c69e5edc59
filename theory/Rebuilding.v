(** * From the system with depths back to Figure 1

    A term is [opened]: each use of an assumption is replaced by a variable of its own. That gives
    a term of Figure 1, and a substitution that turns it back. A λ takes the variables that stand
    for its own. A box puts back those that stand for its doors, by one (§ e∗) each. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight Depths Stratification Shared.

(** A variable that is declared so may stand for u. *)
Definition stands (G : gamma) (E : delta) (a : assumption) (u : sterm) : Prop :=
  match a with
  | Absent => False
  | In_Gamma A => exists z, u = SVar z /\ G z A
  | In_Delta A => E u A
  end.

Definition opened (P : context -> sterm -> Prop) (G : gamma) (E : delta) (t : sterm) : Prop :=
  exists C s t', P C t' /\ t = sub s t' /\
    forall x, occurs x t' -> occ x t' = 1 /\ stands G E (C x) (s x).

Definition has (d : nat) (A : type) (C : context) (t : sterm) : Prop := shared d C t A.

Definition renamable (P : context -> sterm -> Prop) : Prop :=
  forall C t r C', P C t -> respects r t C C' -> P C' (ren r t).

Lemma has_renamable d A : renamable (has d A).
Proof. intros C t r C'. apply shared_ren. Qed.
#[local] Hint Resolve has_renamable : core.

Definition both {X} (n : nat) (f g : nat -> X) (x : nat) : X := if x <? n then f x else g (x - n).

(** Opens u with variables that t does not have, and changes nothing for those that it has. *)
Lemma beside P G E u (C : context) s t :
  opened P G E u -> renamable P ->
  exists C' s' u', P C' u' /\ u = sub s' u' /\ sub s t = sub s' t /\
    (forall x, occurs x t -> C' x = C x /\ s' x = s x /\ occ x u' = 0) /\
    (forall x, occurs x u' -> occ x u' = 1 /\ stands G E (C' x) (s' x)).
Proof.
  intros (Cu & su & u' & H & -> & St) Ren. destruct (variables_bounded t) as [n Bound].
  assert (Low : forall X (f g : nat -> X) x, occurs x t -> both n f g x = f x)
    by (intros ? ? ? x ?%Bound; unfold both; compare; easy || lia).
  assert (High : forall X (f g : nat -> X) x, both n f g (n + x) = g x)
    by (intros; unfold both; compare; [|f_equal]; lia).
  exists (both n C Cu), (both n s su), (ren (plus n) u'). split; [|split; [|split; [|split]]].
  - apply (Ren _ _ _ _ H). now intros x _.
  - symmetry. now apply sub_ren.
  - apply sub_agree. intros. now rewrite Low.
  - intros x Hx. rewrite !Low by easy. repeat split. apply Bound in Hx.
    apply Nat.eq_dne. intros (y & _ & ?)%occurs_ren. lia.
  - intros y Hy. destruct (proj1 (occurs_ren _ _ _) Hy) as (x & [? ?]%St & ->). rewrite !High.
    split; auto. pose proof (occ_ren_le u' (plus n) (n + x) x ltac:(simpl; lia)). lia.
Qed.

Lemma opened_app P d bang G E t u A B :
  opened (has d A) G E t -> opened P G E u -> renamable P ->
  (forall C t u, shared d C t A -> P C u -> disjoint t u -> shared d C (SApp bang t u) B) ->
  opened (has d B) G E (SApp bang t u).
Proof.
  intros (C & s & t' & Ht & -> & St) Hu Ren Rule.
  destruct (beside _ _ _ _ C s t' Hu Ren) as (C' & s' & u' & Hu' & -> & -> & Same & Su).
  exists C', s', (SApp bang t' u'). split; [|split; auto].
  - apply Rule; auto; [eapply shared_agree; eauto; apply Same|].
    intros x. specialize (Same x). lia.
  - intros x. simpl. destruct (Nat.eq_dec (occ x t') 0) as [->|Hx]; [apply Su|].
    destruct (Same x Hx) as (-> & -> & ->), (St x Hx). split; [lia | easy].
Qed.

Lemma opened_if d G E t u v n A :
  opened (has d (paras n Bool)) G E t -> opened (has d A) G E u -> opened (has d A) G E v ->
  opened (has d A) G E (SIf t u v).
Proof.
  intros (C & s & t' & Ht & -> & St) Hu Hv.
  destruct (beside _ _ _ _ C s t' Hu) as (C1 & s1 & u' & Hu' & -> & -> & Same1 & Su); auto.
  destruct (beside _ _ _ _ C1 s1 (SApp false t' u') Hv)
    as (C2 & s2 & v' & Hv' & -> & [= -> ->] & Same2 & Sv); auto.
  exists C2, s2, (SIf t' u' v'). simpl in Same2. split; [|split; auto].
  - apply shared_if with n; auto; eapply shared_agree; eauto; intros x Hx;
      destruct (Same2 x) as [-> _]; try lia; auto. now apply Same1.
  - intros x. simpl. destruct (Nat.eq_dec (occ x t' + occ x u') 0) as [|Hx].
    + intros. destruct (Sv x); [|split]; easy || lia.
    + destruct (Same2 x Hx) as (-> & -> & ->), (Nat.eq_dec (occ x t') 0) as [|Ht'].
      * destruct (Su x); [|split]; easy || lia.
      * destruct (Same1 x Ht') as (-> & -> & ->), (St x Ht'). split; [lia | easy].
Qed.

Lemma opened_argument d G E z u A :
  opened (has d A) nothing (only z) u -> offers G z u -> opened (fun C u => boxed d C u A) G E u.
Proof.
  intros (C & s & u' & H & -> & St) Hz.
  pose (only := match z with Some p => p | None => (0, Bool) end).
  assert (Each : forall x, occurs x u' ->
                   C x = In_Delta (snd only) /\ s x = SVar (fst only) /\ z = Some only).
  { intros x [_ Hx]%St. destruct (C x); [easy | now destruct Hx as (? & _ & [])|].
    destruct Hx as (y & -> & ->). auto. }
  clearbody only. destruct only as [y Y]. simpl in Each. pose (one := ren (fun _ => y) u').
  assert (Same : sub s u' = one).
  { unfold one. erewrite ren_as_sub by reflexivity. apply sub_agree. now intros x ?%Each. }
  assert (One : forall x, occurs x one -> x = y /\ G y Y /\ occ y one <= 1).
  { rewrite Same in Hz. intros ? (x & (_ & _ & ?%Hz)%Each & ->)%occurs_ren. auto. }
  exists (fun _ => In_Gamma Y), SVar, one. rewrite (sub_id one) by easy. split; [|split; auto].
  - exists y, Y. split; [|split].
    + apply (shared_ren _ _ _ _ _ _ H). now intros x ?%Each.
    + specialize (One y). lia.
    + now intros x ?%One.
  - intros x Hx. destruct (One x Hx) as (-> & ? & ?). split; [lia | now exists y].
Qed.

Lemma opened_lam d k G E bang t A B :
  opened (has d B) (bind_gamma bang A G) (bind_delta bang A E) t ->
  (bang = false -> occ 0 t <= 1) ->
  opened (has d (arrow bang A B)) G E (SLam k bang t).
Proof.
  intros (C & s & t' & H & -> & St) Once. pose (r x := match s x with SVar 0 => 0 | _ => S x end).
  pose (outer x := ren pred (s x)).
  assert (Each : forall x, occurs x t' ->
                   r x = 0 /\ s x = SVar 0 /\ C x = declared bang A \/
                   r x = S x /\ s x = ren S (outer x) /\ stands G E (C x) (outer x)).
  { intros x [_ Hx]%St. unfold r, outer. destruct (C x); simpl in *; [easy | |].
    - destruct Hx as ([|z] & -> & Hz); [destruct Hz as [-> ->]|]; simpl; eauto 6.
    - destruct Hx as [(-> & -> & ->)|(v & -> & ?)]; auto. right. rewrite unshift. now destruct v. }
  exists C, outer, (SLam k bang (ren r t')). split; [|split].
  - apply shared_lam.
    + apply (shared_ren _ _ _ _ _ _ H). now intros x [(-> & _ & ->)|(-> & _)]%Each.
    + intros Hb%Once. rewrite <- Hb, occ_ren, occ_sub. apply weight_le.
      intros x [(-> & -> & _)|(-> & _)]%Each; simpl; lia.
  - simpl. f_equal. erewrite sub_ren by reflexivity. apply sub_agree.
    now intros x [(-> & -> & _)|(-> & -> & _)]%Each.
  - intros y Hy. simpl in *. destruct (proj1 (occurs_ren _ _ _) Hy) as (x & Hx & Ey).
    destruct (Each x Hx) as [[]|(Ex & _ & ?)]; [lia|]. replace y with x in * by lia.
    split; auto. destruct (St x Hx) as [? _].
    enough (occ (S x) (ren r t') <= occ x t') by lia.
    apply occ_ren_le. intros x' [[]|[]]%Each; lia.
Qed.

Lemma opened_general d G E t A :
  opened (has d A) (general G) (general E) t -> opened (has d (All A)) G E t.
Proof.
  intros (C & s & t' & H & -> & St). pose (outer x := map_type (fun B => instance B Bool) (C x)).
  assert (Each : forall x, occurs x t' -> under_all outer x = C x /\ stands G E (outer x) (s x)).
  { intros x [_ Hx]%St. unfold under_all, outer. destruct (C x); simpl in *; [easy | |].
    - destruct Hx as (z & -> & B & -> & ?). rewrite instance_shift. eauto.
    - destruct Hx as (B & -> & ?). now rewrite instance_shift. }
  exists outer, s, t'. split; [|split; auto].
  - apply shared_general, (shared_agree _ _ _ _ _ H), Each.
  - intros x Hx. split; [now apply St | now apply Each].
Qed.

(** A variable that stands for a door, which is still to be put back. *)
Definition waits (d : nat) (G : gamma) (E : delta) (a : assumption) (u : sterm) : Prop :=
  exists A, a = In_Delta (§ A) /\ opened (has d (§ A)) G E u.

Lemma put_back d G E B n : forall C s t,
  shared d C t B ->
  (forall x, occurs x t ->
             occ x t = 1 /\ (stands G E (C x) (s x) \/ x < n /\ waits d G E (C x) (s x))) ->
  opened (has d B) G E (sub s t).
Proof.
  induction n as [|n IH]; intros C s t H St.
  { exists C, s, t. repeat split; auto; now destruct (St x) as [? [|[]]]. }
  assert (Others : forall x, x <> n -> occurs x t ->
            occ x t = 1 /\ (stands G E (C x) (s x) \/ x < n /\ waits d G E (C x) (s x))).
  { intros x ? [? [|[]]]%St; auto. split; auto. right. split; [lia | easy]. }
  destruct (Nat.eq_dec (occ n t) 0) as [|Hn]; [|destruct (St n Hn) as [Once [|(_ & A & Cn & Hu)]]];
    try (apply (IH C); auto; intros x Hx; destruct (Nat.eq_dec x n) as [->|]; auto; easy).
  destruct (beside _ _ _ _ C s t Hu) as (C' & s' & u & Hu' & Eu & -> & Same & Su); auto.
  pose (r x := if x =? n then 0 else S x). pose (body := ren r t).
  assert (Bound : occ 0 body = 1).
  { assert (occurs 0 body) by (apply occurs_ren; exists n; unfold r; now rewrite Nat.eqb_refl).
    enough (occ 0 body <= occ n t) by lia. apply occ_ren_le. intros x _. unfold r. compare; lia. }
  assert (Free : forall x, occ (S x) body <= if x =? n then 0 else occ x t).
  { intros x. compare.
    - apply Nat.eq_le_incl, Nat.eq_dne. intros (y & _ & Ey)%occurs_ren. unfold r in Ey.
      compare; lia.
    - apply occ_ren_le. intros y _. unfold r. compare; lia. }
  replace (sub s' t) with (sub s' (sput body u)).
  - apply (IH C').
    + apply shared_let with A; auto.
      * apply (shared_ren _ _ _ _ _ _ H). intros x Hx. unfold r.
        compare; [now subst | now apply Same].
      * intros x. specialize (Free x). specialize (Same x). simpl. compare; lia.
    + intros x Hx. pose proof (occ_sput body u x) as Sum. rewrite Bound in Sum. specialize (Free x).
      destruct (Nat.eq_dec (occ x u) 0) as [|Hxu].
      * compare; [lia|]. destruct (Same x) as (-> & -> & _), (Others x); try split; easy || lia.
      * specialize (Same x). destruct (Su x Hxu). split; [compare; lia | auto].
  - rewrite sub_sput, sput_up. unfold body. apply sub_ren. intros x. unfold r. compare; auto.
    subst x. simpl. rewrite <- Eu. symmetry. now apply Same.
Qed.

Lemma finite_choice (P Q : nat -> Prop) n :
  (forall x, P x \/ Q x) -> exists f : nat -> bool, forall x, x < n -> if f x then P x else Q x.
Proof.
  intros H. induction n as [|n [f IH]]; [now exists (fun _ => true)|].
  destruct (H n); [exists (fun x => if x =? n then true else f x)
                  |exists (fun x => if x =? n then false else f x)];
    intros x ?; compare; subst; auto; apply IH; lia.
Qed.

Lemma opened_box d G E (doors : delta) t A :
  opened (has d A) nothing (inside G doors) t ->
  (forall u C, doors u C -> opened (has (S d) (§ C)) G E u) ->
  opened (has (S d) (§ A)) G E t.
Proof.
  intros (C & s & t' & H & -> & St) Doors. destruct (variables_bounded t') as [n Bound].
  destruct (finite_choice
              (fun x => occurs x t' -> exists B, C x = In_Delta B /\ stands G E (In_Gamma B) (s x))
              (fun x => exists B, C x = In_Delta B /\ doors (s x) B) n) as [is_copy Choice].
  { intros x. destruct (Nat.eq_dec (occ x t') 0) as [|[_ Hx]%St]; [now left|].
    destruct (C x); [easy | now destruct Hx as (? & _ & []) | destruct Hx; eauto]. }
  pose (outer x := match C x with
                   | In_Delta B => if is_copy x then In_Gamma B else In_Delta (§ B)
                   | _ => Absent
                   end).
  assert (Each : forall x, occurs x t' -> entered (outer x) = C x /\
                   (stands G E (outer x) (s x) \/ x < n /\ waits (S d) G E (outer x) (s x))).
  { intros x Hx. specialize (Choice x (Bound x Hx)). unfold outer, waits.
    destruct (is_copy x); [specialize (Choice Hx)|]; destruct Choice as (B & -> & ?); eauto 8. }
  apply (put_back _ _ _ _ n outer).
  - apply shared_box; [apply (shared_agree _ _ _ _ _ H), Each|]. intros x. specialize (St x). lia.
  - intros x Hx. split; [now apply St | now apply Each].
Qed.

Lemma typed_opened d k G E t A : typed d k G E t A -> opened (has (d - k) A) G E t.
Proof.
  induction 1; try (replace (d - k) with (S (d - S k)) in * by lia).
  - exists (fun _ => In_Delta A), (fun _ => t), (SVar 0). split; [now apply shared_var|].
    split; auto. now intros x ->%occurs_var.
  - exists empty, SVar, (SBool b). split; [apply shared_bool | easy].
  - now apply opened_lam.
  - eapply opened_app; eauto. eauto using shared_linear.
  - eapply opened_app; eauto using opened_argument, shared_bang. intros C u' r C'. apply boxed_ren.
  - eapply opened_if; eauto.
  - eapply opened_box; eauto.
  - now apply opened_general.
  - destruct IHtyped as (C & s & t' & Ht & ?). exists C, s, t'.
    split; [now apply shared_instance | easy].
Qed.

Theorem rebuild d C t A : typed_in d 0 C t A -> linear C t -> derivable d C t A.
Proof.
  intros (C' & s & t' & H & -> & St)%typed_opened. rewrite Nat.sub_0_r in H.
  pose (r x := match s x with SVar y => y | _ => 0 end).
  assert (Each : forall x, occurs x t' -> s x = SVar (r x) /\ C (r x) = C' x).
  { intros x [_ Hx]%St. unfold r. destruct (C' x); [easy | |]; now destruct Hx as (y & -> & ?). }
  replace (sub s t') with (ren r t'); [apply H; now intros x ?%Each|].
  erewrite ren_as_sub by reflexivity. apply sub_agree. now intros x ?%Each.
Qed.
